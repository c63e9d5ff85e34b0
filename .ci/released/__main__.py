"""Holds today's tree to the released commit: python3 .ci/released [PART...]"""

import sys
import time

import flags
import outbox
import outputs
import programs
import registries
import too_old
from trees import Broken

PARTS = {part.__name__: part.check for part in (flags, outputs, registries, programs, outbox, too_old)}


def holds(name: str) -> bool:
    started = time.monotonic()
    try:
        result = PARTS[name]()
    except Broken as fault:
        print(f"{name} FAILED: {fault}", flush=True)
        return False
    print(f"{name}: {result} ({time.monotonic() - started:.0f} s)", flush=True)
    return True


names = sys.argv[1:] or list(PARTS)
if not PARTS.keys() >= set(names):
    sys.exit(f"the parts are {', '.join(PARTS)}")
failed = [name for name in names if not holds(name)]
sys.exit(f"today's tree breaks the release in: {', '.join(failed)}" if failed else 0)
