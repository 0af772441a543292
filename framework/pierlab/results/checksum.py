"""A result file's checksum, which lies in the user block that HDF5 leaves free at the start."""

import hashlib
from io import BufferedReader

BLOCK = 512  # bytes
_OPENING = b"pierlab result, HDF5. SHA-256 from byte 512 on: "


def _block(digest: str) -> bytes:
    return (_OPENING + digest.encode() + b"\n").ljust(BLOCK, b"\0")


def seal(image: memoryview) -> None:
    image[:BLOCK] = _block(hashlib.sha256(image[BLOCK:]).hexdigest())


def is_intact(file: BufferedReader) -> bool | None:
    """None if it has no checksum."""
    block = file.read(BLOCK)
    if not block.startswith(_OPENING):
        return None
    return block == _block(hashlib.file_digest(file, "sha256").hexdigest())
