"""Runs a command on x86-64 Linux as if its file system had no fallocate and no links."""

import ctypes
import errno
import os
import struct
import sys

FALLOCATE, LINKAT = 285, 265
LOAD_NUMBER, IF_EQUAL, RETURN = 0x20, 0x15, 0x06
FAIL, ALLOW = 0x0005_0000, 0x7FFF_0000
NO_NEW_PRIVILEGES, SECCOMP, FILTER = 38, 22, 2

steps = [(LOAD_NUMBER, 0, 0, 0)]
for call, error in [(FALLOCATE, errno.ENOSYS), (LINKAT, errno.EPERM)]:
    steps += [(IF_EQUAL, 0, 1, call), (RETURN, 0, 0, FAIL | error)]
steps.append((RETURN, 0, 0, ALLOW))
code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
program = struct.pack("HP", len(steps), ctypes.addressof(code))

libc = ctypes.CDLL(None)
if libc.prctl(NO_NEW_PRIVILEGES, 1, 0, 0, 0) or libc.prctl(SECCOMP, FILTER, program, 0, 0):
    sys.exit(77)
os.execvp(sys.argv[1], sys.argv[1:])
