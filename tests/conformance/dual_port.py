"""The dual search as docs/dual-search.md specifies it, with its traps as switches.

It shares no code with our search, and `ties` seeds the order of events of equal time.
With odd `ties` a tree takes in a class as a unit, and with even ones edge by edge.
"""

import random
from collections import defaultdict

from prismatch_conformance.setting import setting_of

BUGS = (
    "always-half",
    "class-dual-from-base",
    "class-dual-from-leaver",
    "non-local-first",
    "theta-on-local",
    "linked-passed-over",
    "whole-ticks",
    "no-alarm-for-inner",
    "runs-not-cut",
    "nearest-only",
)


class Search:
    def __init__(self, request, bug, ties):
        self.by_class = ties % 2  # a local edge is taken as tight, without a look at its duals
        setting = setting_of(request)
        known, problem = setting.definitions(), setting.problem
        self.bug, self.n, self.reds, self.edge = bug, problem.size, problem.reds, known.edge
        self.surcharge = 2 * setting.theta * known.unit
        self.limit = [2 * p * known.unit for p in problem.penalties]
        points, rng = range(self.n), random.Random(ties)
        self.order = rng.sample(points, self.n)
        self.others = [
            [w for w in self.order if (w in self.reds) != (v in self.reds)] for v in points
        ]
        if bug == "nearest-only":
            for v in points:
                self.others[v] = sorted(self.others[v], key=lambda w: problem.distance(v, w))[:20]
        self.t, self.base, self.rate = 0, [0] * self.n, [1] * self.n
        self.mate, self.key = [None] * self.n, [None] * self.n  # a linked point is its own mate
        self.parent, self.root = list(points), list(points)
        self.alarm, self.classes = dict.fromkeys(points, 0), defaultdict(list)

    def dual(self, v):
        return self.base[v] + self.rate[v] * self.t

    def put(self, v, dual, rate):
        self.base[v], self.rate[v] = dual - rate * self.t, rate

    def is_local(self, v, w):
        return self.key[v] is not None and self.key[v] == self.key[w]

    def events(self, v):
        if self.rate[v] == 1:
            yield self.limit[v] - self.base[v], v
        for w in self.others[v]:
            if self.bug == "linked-passed-over" and (self.mate[v] == v or self.mate[w] == w):
                continue
            if (speed := self.rate[v] + self.rate[w]) > 0:
                is_free = self.is_local(v, w) and self.bug != "theta-on-local"
                cost = 2 * self.edge(v, w)[1] + (0 if is_free else self.surcharge)
                time = (cost - self.base[v] - self.base[w]) // speed
                time = self.t if is_free and self.by_class else time
                yield time - time % 2 * (self.bug == "whole-ticks"), w

    def grow(self):
        while True:
            v = min((v for v in self.order if v in self.alarm), key=self.alarm.get)
            self.t = self.alarm.pop(v)
            time, w = min(self.events(v), key=lambda event: event[0], default=(None, None))
            if w is None:
                continue
            self.alarm[v] = max(time, self.t)
            if time > self.t:
                continue
            v, w = (v, w) if self.rate[v] == 1 else (w, v)
            if self.rate[w] == 1 or self.mate[w] == w:
                return v, w
            for child, parent, rate in (w, v, -1), (self.mate[w], w, 1):
                self.parent[child], self.root[child] = parent, self.root[parent]
                self.put(child, self.dual(child), rate)
            self.alarm.pop(w, None)
            self.alarm[self.mate[w]] = self.t

    def up_from(self, v):
        return [v] if self.rate[v] == 0 or v == self.root[v] else [v, *self.up_from(self.parent[v])]

    def search(self):
        v, w = self.grow()
        points = self.up_from(v)[::-1] + (self.up_from(w) if w != v else [])
        is_whole = w != v and self.rate[w] == 1
        if self.bug != "runs-not-cut":
            windows = ((v, points[max(0, i - 2) : i + 3]) for i, v in enumerate(points))
            points = [v for v, near in windows if sum(self.is_local(v, w) for w in near) < 5]
        path = [v + self.n * (points[0] in self.reds) for v in points]
        mirror = [(v + self.n) % (2 * self.n) for v in reversed(path)]
        self.update(points, is_whole)
        return [path, mirror] if is_whole else [path + mirror]

    def update(self, points, is_whole):
        roots = {points[0], points[-1] if is_whole else None}
        for v in range(self.n):
            if self.rate[v] and self.root[v] in roots:
                if self.rate[v] == -1 and self.bug != "no-alarm-for-inner":
                    self.alarm[v] = self.t
                self.put(v, self.dual(v), 0)
        pairs = [sorted(pair) for pair in zip(points[::2], points[1::2], strict=False)]
        pairs.sort(key=lambda pair: self.is_local(*pair) == (self.bug == "non-local-first"))
        for v in points:
            if v in self.classes[self.key[v]] and self.bug != "class-dual-from-leaver":
                self.classes[self.key[v]].remove(v)
            self.key[v], self.mate[v] = None, v
            self.alarm[v] = self.t
        for red, blue in pairs:
            self.join(red, blue)

    def join(self, red, blue):
        key, ticks = self.edge(red, blue)
        peers, excess = self.classes[key], self.base[red] + self.base[blue] - 2 * ticks
        if not peers or not excess or self.bug == "always-half":
            self.base[red] -= excess // 2
        else:
            from_base = self.bug == "class-dual-from-base"
            self.base[red] = self.base[peers[0]] if from_base else self.dual(peers[0])
        self.base[blue] = 2 * ticks - self.base[red]
        self.mate[red], self.mate[blue], self.key[red], self.key[blue] = blue, red, key, key
        peers.append(red)


def reply(request, bug=None, ties=0, duals=False):
    search, paths, rows = Search(request, bug, ties), [], []
    while None in search.mate:
        paths += search.search()
        rows.append(list(map(search.dual, range(search.n))))
    return {"paths": paths, "duals": rows} if duals else {"paths": paths}
