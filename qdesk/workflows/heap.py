"""Tuning the memory allocator for work that makes the same large arrays again and again."""

import ctypes
import platform

# M_TRIM_THRESHOLD, M_TOP_PAD and M_MMAP_THRESHOLD, in bytes.
_MALLOC_OPTIONS = {-1: 128 << 20, -2: 64 << 20, -3: 32 << 20}


def keep_freed_memory() -> None:
    """glibc returns each large array to the system, and faulting it in again is slow."""
    if platform.libc_ver()[0] == "glibc":
        for option, size in _MALLOC_OPTIONS.items():
            ctypes.CDLL(None).mallopt(option, size)
