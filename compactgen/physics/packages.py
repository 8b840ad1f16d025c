"""What a package's data-sheet resistances mean for the board beneath it and the air above it. SI units."""

import numpy as np

from compactgen.physics.spreading import Values, board_constriction

# JESD51-7's board: 1.6 mm of FR-4 with two whole planes of 35 um. Its thickness and its two conductivities.
_TEST_BOARD = (1.6e-3, 17.3, 0.314)
_MOULD = 0.8  # W/(m K)


def constriction_in_data_sheet(area: Values, perimeter: Values, own: Values) -> Values:
    """How much of a board's `own` constriction under a footprint, in K/W, a junction-to-board value holds.

    JESD51-8 measures from the junction to the board beside the package, so the value includes the way into the
    standard test board. A poorer board adds what it has beyond that; a better one is given no credit.

    >>> constriction_in_data_sheet(4e-4, 0.08, np.array([1.0, 9.0])).round(1).tolist()
    [1.0, 3.1]
    """
    return np.minimum(own, board_constriction(area, perimeter, *_TEST_BOARD))


def junction_to_underside(to_board: Values, area: Values, perimeter: Values, own: Values) -> Values:
    """A junction-to-board value in K/W, for a model that resolves the board's `own` constriction itself.

    A tenth of it always stays, as a low value comes from a test board with thermal vias.
    """
    return np.maximum(to_board - constriction_in_data_sheet(area, perimeter, own), to_board / 10)


def heated_share(to_case: Values, area: Values, height: Values) -> Values:
    """The share of a package's top, of that `area`, that is as warm as its junction; the rest follows the board.

    Junction-to-case is measured against a cold plate, which draws the heat straight up through the mould above
    the die. With the die at half the height, it so gives the die's area, A = (height / 2) / (k to_case), for
    k = 0.8 W/(m K). The warm patch reaches half the height beyond each of the die's edges. A lidded or bare-die
    package has so low a value that its share is 1, which is the two-resistor model of JESD15-3.

    >>> round(float(heated_share(20.5, 0.028**2, 0.0034)), 2)
    0.24
    """
    return np.minimum((np.sqrt(height / (2 * _MOULD * to_case)) + height) ** 2 / area, 1.0)
