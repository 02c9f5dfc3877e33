"""Restarts greedy.py until its time is nearly up, and prints each better solution as it finds it."""

import json
import math
import os
import random
import sys
import time

from greedy import greedy

# The rest of the time limit and the allowance are for starting Python and for the last restart.
SHARE_USED = 0.8


def main() -> None:
    deadline = time.monotonic() + SHARE_USED * float(os.environ.get("BROWNFIELD_TIME_LIMIT", "1"))
    order = random.Random(int(os.environ.get("BROWNFIELD_SEED", "1")))
    instance = json.load(sys.stdin)
    best = math.inf
    while best == math.inf or time.monotonic() < deadline:
        cost, routes = greedy(instance, order)
        if cost < best:
            best = cost
            print(json.dumps({"routes": routes}), flush=True)


if __name__ == "__main__":
    main()
