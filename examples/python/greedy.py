"""A routing heuristic for `brownfield compare --exec`, on the standard library alone.

It takes the demands in random order, and gives each the path that adds least to the cost.
It prices cost curves, modules and setup costs, in any direction and at any utilization.
It refuses protection, IGP routing, limits on hops or length, and move costs.
"""

import functools
import heapq
import json
import math
import os
import random
import sys
from typing import Any

Json = dict[str, Any]
Modules = tuple[tuple[float, float], ...]  # capacity and cost, largest first
Loads = list[list[float]]  # on each link, forwards and backwards

FIT = 1 + 1e-9  # a load may exceed a capacity by this factor


@functools.lru_cache(maxsize=100_000)
def purchase(modules: Modules, lack: float, room: float) -> float:
    """Returns the least cost of modules that add at least lack, and at most room."""
    if lack <= 0:
        return 0.0
    if not modules:
        return math.inf
    (size, price), smaller = modules[0], modules[1:]
    enough = math.ceil(lack / size)
    counts = [n for n in range(0 if smaller else enough, enough + 1) if n * size <= room]
    return min((n * price + purchase(smaller, lack - n * size, room - n * size) for n in counts), default=math.inf)


def cost(instance: Json, link: Json, load: list[float]) -> float:
    """Returns what a link costs, which is infinite if it cannot carry the load."""
    needed = (max(load) if instance.get("direction") == "duplex" else sum(load)) / instance.get("max_utilization", 1)
    most = link.get("max_capacity", math.inf) * FIT
    if needed > most or load[1] > 0 and instance.get("direction") == "directed":
        return math.inf
    edges = [0.0, *link.get("breakpoints", []), math.inf]
    total = sum(slope * max(0.0, min(needed, end) - start) for slope, start, end in zip(link["slopes"], edges, edges[1:]))
    existing = link.get("installed", 0) if "modules" in link else (link.get("breakpoints") or [0])[0]
    lack, room = needed / FIT - existing, most - existing
    if lack > 0:
        total += link.get("setup_cost", 0)
    if lack > 0 and "modules" in link:
        modules = tuple(sorted(((m["capacity"], m["cost"]) for m in link["modules"]), reverse=True))
        if link.get("one_module"):
            total += min((price for size, price in modules if lack <= size <= room), default=math.inf)
        else:
            total += purchase(modules, lack, room)
    return float(total + link.get("installed_cost", 0))


def cheapest_path(instance: Json, loads: Loads, demand: Json) -> list[tuple[int, int]]:
    """Returns the links of the path, each with 0 for forwards or 1 for backwards."""
    queue: list[tuple[float, str, list[tuple[int, int]]]] = [(0.0, demand["from"], [])]
    done: set[str] = set()
    while queue:
        spent, node, path = heapq.heappop(queue)
        if node == demand["to"]:
            return path
        if node in done:
            continue
        done.add(node)
        for i, link in enumerate(instance["links"]):
            if node in (link["from"], link["to"]):
                way, other = (0, link["to"]) if node == link["from"] else (1, link["from"])
                more = loads[i].copy()
                more[way] += demand["bandwidth"]
                added = cost(instance, link, more) - cost(instance, link, loads[i])
                if added < math.inf:
                    heapq.heappush(queue, (spent + added, other, [*path, (i, way)]))
    sys.exit(f"no path has room left for the demand from {demand['from']} to {demand['to']}")


def unhandled(instance: Json) -> list[str]:
    """Returns what the instance asks for that this program would ignore."""
    asked = {
        "protection": instance.get("protection", "none") != "none",
        "IGP routing": instance.get("routing") == "igp",
        **{field: any(field in demand for demand in instance["demands"]) for field in ("max_hops", "max_length", "move_cost")},
    }
    return [name for name, is_asked in asked.items() if is_asked]


def greedy(instance: Json, order: random.Random) -> tuple[float, list[list[int]]]:
    """Returns the cost and the routes. The checker buys the modules for them."""
    links, demands = instance["links"], instance["demands"]
    if refused := unhandled(instance):
        sys.exit("greedy.py does not handle " + ", ".join(refused))
    loads = [[0.0, 0.0] for _ in links]
    routes: list[list[int]] = [[] for _ in demands]
    for k in order.sample(range(len(demands)), len(demands)):
        for i, way in cheapest_path(instance, loads, demands[k]):
            routes[k].append(i)
            loads[i][way] += demands[k]["bandwidth"]
    return sum(cost(instance, link, load) for link, load in zip(links, loads)), routes


def main() -> None:
    order = random.Random(int(os.environ.get("BROWNFIELD_SEED", "1")))
    _, routes = greedy(json.load(sys.stdin), order)
    json.dump({"routes": routes}, sys.stdout)


if __name__ == "__main__":
    main()
