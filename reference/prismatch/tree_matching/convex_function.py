"""The functions F_v of Appendix A.2, and the three operations that build them.

F_v(k) is the least cost within the subtree of v when k reds (or -k blues) go on to partners
outside it. By Lemma 26 the two colours never both need to leave.
"""

from dataclasses import dataclass, field

from prismatch.tree_matching.slope_list import SlopeList


@dataclass(eq=False)
class ConvexFunction:
    """A convex function F(k) of the integers from -`blues` to the number of reds.

    It is stored as its value at the left end and its slopes F(k + 1) - F(k).

    The paper stores the value at a minimizer instead, but `extend` and `convolve` can update the
    left end without a search. With no arguments, this is the function of an empty subtree.

    >>> function = leaf_function(0, is_red=True, penalty=7)
    >>> function.extend(2)
    >>> function.table()
    {0: 7, 1: 2}
    >>> function.convolve(leaf_function(1, is_red=False, penalty=1))
    >>> function.table()
    {-1: 7, 0: 2, 1: 3}
    """

    blues: int = 0
    leftmost_value: int = 0
    slopes: SlopeList = field(default_factory=SlopeList)

    def extend(self, weight: int) -> None:
        """Edge extension: add |k|·weight, the cost of crossing the edge above. O(log n) time.

        The slopes to the left of k = 0 fall and the others rise, whatever their signs.
        """
        self.leftmost_value += self.blues * weight
        self.slopes.spread(self.blues, weight)

    def convolve(self, other: "ConvexFunction") -> None:
        """Replace F by its min-sum convolution with `other`, which is left empty.

        The new value at k is the least F(i) + G(k - i), where G is `other`. The new slopes are
        those of both functions, merged. For lists of m ≤ n slopes, this takes O(m log n) time.
        """
        self.blues += other.blues
        self.leftmost_value += other.leftmost_value
        self.slopes.merge(other.slopes)
        other.blues = other.leftmost_value = 0

    def table(self) -> dict[int, int]:
        """F(k) for each k at which it is finite. O(n) time."""
        values = {-self.blues: self.leftmost_value}
        for k, (slope, _) in enumerate(self.slopes.items(), start=-self.blues):
            values[k + 1] = values[k] + slope
        return values


def leaf_function(point: int, is_red: bool, penalty: int) -> ConvexFunction:
    """The function of one point: its penalty at k = 0, or 0 if matched outside. O(1) time."""
    function = ConvexFunction(0, penalty) if is_red else ConvexFunction(1, 0)
    function.slopes.insert(-penalty if is_red else penalty, point)
    return function
