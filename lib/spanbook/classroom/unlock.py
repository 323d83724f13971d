"""Turns a student's code into their notebook. It is copied into the class's starter notebook."""

import base64
import hashlib
import json
import sys
import zlib
from pathlib import Path
from typing import Any


def locker(code: str) -> tuple[str, bytes]:
    """The name of a student's locker, and its key. Case, spaces and hyphens do not matter."""
    letters = "".join(filter(str.isalnum, code)).upper().encode()
    digest = hashlib.sha512(letters).digest()
    return digest[:12].hex(), digest[32:]


def scramble(data: bytes, key: bytes) -> bytes:
    """Lock or unlock, with the SHAKE-256 stream of a key that is used for nothing else."""
    stream = hashlib.shake_256(key).digest(len(data))
    return (int.from_bytes(data, "big") ^ int.from_bytes(stream, "big")).to_bytes(len(data), "big")


def unlock(code: str, store: dict[str, Any]) -> None:
    """Write the student's notebook beside this one."""
    name, key = locker(code)
    if name not in store["lockers"]:
        print("That is not a code for this assignment. Check it, and run both cells again.")
        return
    locked = base64.b64decode(store["lockers"][name])
    file, lines = json.loads(zlib.decompress(scramble(locked[16:], key + locked[:16])))
    path = Path(file)
    if path.exists():
        print(f"{path} is already here, and was left as it is. Open it and work in it.")
    else:
        text = "\n".join(store["shared"][n] if isinstance(n, int) else n for n in lines)
        path.write_bytes(text.encode())
        print(f"Your notebook is {path}, beside this one. Open it, work in it and hand it in.")
    if colab := sys.modules.get("google.colab"):
        print("In Colab it is downloaded: open it with File > Upload notebook.")
        colab.files.download(file)
