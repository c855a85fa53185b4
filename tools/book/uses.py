"""For each numbered statement of the paper, the statements that its proof uses.

The table follows the paper's proofs as our errata correct them. The paper quotes Lemma 5 without
proof, so its row lists what our corrected version uses. Lemmas 12 and 13 also assume Lemma 6 for
the previous phase. That is the hypothesis of Lemma 6's induction, and is left out so that the table
has no cycle.
"""

USES: dict[int, tuple[int, ...]] = {
    1: (2, 4, 8, 9, 10, 22, 24, 25),
    2: (),
    3: (),
    4: (2, 20, 26),
    5: (6, 14, 15),
    6: (11, 12, 13),
    7: (14, 15),
    8: (6, 7, 16, 17),
    9: (2, 3, 4, 6, 7),
    10: (3, 4, 5, 7),
    11: (),
    12: (),
    13: (12,),
    14: (6,),
    15: (6, 11),
    16: (6,),
    17: (),
    18: (),
    19: (18,),
    20: (19,),
    21: (),
    22: (20, 21, 26),
    23: (),
    24: (21, 23),
    25: (21, 23),
    26: (),
}
