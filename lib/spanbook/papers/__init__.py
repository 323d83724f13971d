"""What each paper prints, slips included: a model-labelled transcription. No solver reads it."""
