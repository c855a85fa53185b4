"""Exact duals as fixed-point expansions, which are added and compared without rounding.

NumPy has only doubles, and a double cannot hold a dual such as 1e18 + 0.5. So each dual is a sum of
digits in base 2^48, and arithmetic goes digit by digit, from the highest down.
"""

import math

import numpy as np

from prismatch.certified.costs import Floats, Indices

DIGIT_BITS, LEAST_EXPONENT = 48, -1074


class Duals:
    """An exact dual for each node of the network.

    `digits[e]` holds one digit for each node: a multiple of 2^e that is below 2^(e + 48).
    """

    def __init__(self, count: int) -> None:
        self.digits: dict[int, Floats] = {LEAST_EXPONENT: np.zeros(count)}

    def add(self, amounts: Floats) -> None:
        """Add a double to each dual."""
        while largest := abs(amounts).max():
            highest_bit = math.frexp(largest)[1] - 1
            exponent = highest_bit - (highest_bit - LEAST_EXPONENT) % DIGIT_BITS
            digit = _truncated(amounts, exponent)
            amounts = amounts - digit
            self._add_digit(exponent, digit)
        self.digits = {e: d for e, d in self.digits.items() if d.any()} or self.digits

    def reduced(self, costs: Floats, tails: Indices, heads: Indices) -> Floats:
        """The reduced cost of each arc, with the exact sign and 50 correct bits.

        A partial sum is rounded only when it is too large for the lower digits to cancel it.

        >>> duals = Duals(2)
        >>> duals.add(np.array([1e18, -1e18])), duals.add(np.array([0.5, 0.0]))
        (None, None)
        >>> duals.reduced(np.array([0.75]), np.array([0]), np.array([1])).tolist()
        [0.25]
        """
        total = np.zeros(len(costs))
        for exponent, digit in sorted(self.digits.items(), reverse=True):
            high = _truncated(costs, exponent)
            costs = costs - high
            total += high
            total -= digit[tails] + digit[heads]
        return total + costs

    def rounded(self, origin: int | None = None, signs: Floats | float = 1.0) -> Floats:
        """The duals as doubles with 50 correct bits.

        If the node `origin` is given, `signs` times its dual is subtracted before rounding.
        """
        digits = [digit for _, digit in sorted(self.digits.items(), reverse=True)]
        if origin is not None:
            digits = [digit - signs * digit[origin] for digit in digits]
        return sum(digits[1:], digits[0].copy())

    def rounded_down(self, zero: int) -> Floats:
        """Doubles that are at most the duals. The node `zero` must have the dual 0."""
        values = self.rounded()
        nodes = np.arange(len(values))
        while (is_above := self.reduced(values, nodes, np.full_like(nodes, zero)) > 0).any():
            values[is_above] = np.nextafter(values[is_above], -math.inf)
        return values

    def _add_digit(self, exponent: int, digit: Floats) -> None:
        self.digits[exponent] = total = digit + self.digits.get(exponent, 0.0)
        if math.frexp(abs(total).max())[1] > exponent + DIGIT_BITS and total.any():
            carry = _truncated(total, exponent + DIGIT_BITS)
            total -= carry
            self._add_digit(exponent + DIGIT_BITS, carry)


def _truncated(values: Floats, exponent: int) -> Floats:
    """The values without their bits below 2^exponent."""
    unit = math.ldexp(1, exponent)
    multiples = np.trunc(values / unit) * unit
    return np.where(np.isinf(multiples), values, multiples)
