"""A routing heuristic for `brownfield compare --exec`, on the standard library alone.

It takes the demands in random order, and gives each the path that adds least to the cost.
It knows only the report's cost curves.
"""

import heapq
import json
import math
import os
import random
import sys
from typing import Any

Json = dict[str, Any]


def cost(link: Json, load: float) -> float:
    edges = [0.0, *link.get("breakpoints", []), math.inf]
    pieces = zip(link["slopes"], edges, edges[1:])
    return float(sum(slope * max(0.0, min(load, end) - start) for slope, start, end in pieces))


def cheapest_path(links: list[Json], loads: list[float], demand: Json) -> list[int]:
    queue: list[tuple[float, str, list[int]]] = [(0.0, demand["from"], [])]
    done: set[str] = set()
    while queue:
        spent, node, path = heapq.heappop(queue)
        if node == demand["to"]:
            return path
        if node in done:
            continue
        done.add(node)
        for i, link in enumerate(links):
            if node in (link["from"], link["to"]):
                other = link["to"] if node == link["from"] else link["from"]
                added = cost(link, loads[i] + demand["bandwidth"]) - cost(link, loads[i])
                heapq.heappush(queue, (spent + added, other, [*path, i]))
    return []


def greedy(instance: Json, order: random.Random) -> tuple[float, list[list[int]]]:
    """Returns the cost and the routes."""
    links, demands = instance["links"], instance["demands"]
    loads = [0.0] * len(links)
    routes: list[list[int]] = [[] for _ in demands]
    for k in order.sample(range(len(demands)), len(demands)):
        routes[k] = cheapest_path(links, loads, demands[k])
        for i in routes[k]:
            loads[i] += demands[k]["bandwidth"]
    return sum(map(cost, links, loads)), routes


def main() -> None:
    order = random.Random(int(os.environ.get("BROWNFIELD_SEED", "1")))
    _, routes = greedy(json.load(sys.stdin), order)
    json.dump({"routes": routes}, sys.stdout)


if __name__ == "__main__":
    main()
