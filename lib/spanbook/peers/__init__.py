"""The same structures modelled in software that this project did not write, as checks."""
