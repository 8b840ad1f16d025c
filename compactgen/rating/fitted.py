"""Constants fitted to the OpenFOAM runs of `benchmarks/blocks/training.csv`, and written by `fit.py` there.

A family is a kind of fin and a regime. `name` is the logarithm of a factor in `natural`, `forced`, `matched` or
`block`, and `name.group` the power of a dimensionless group in that factor.
"""

FINS: dict[str, dict[str, float]] = {
    "plate vertical": {
        "drawn": 0.129,
        "apart": 0.112,
        "apart.tall": 0.094,
        "exponent": -0.056,
        "envelope": -0.095,
        "apart.wide": -0.045,
        "flow": 0.331,
        "flow.filled": 0.155,
        "flow.tall": 0.008,
    },
    "plate up": {
        "drawn": 0.543,
        "drawn.tall": 0.389,
        "apart": -0.095,
        "apart.tall": 0.182,
        "exponent": -0.093,
        "flow": 0.227,
        "flow.filled": 0.024,
        "flow.tall": -0.111,
    },
    "plate down": {
        "drawn": -1.615,
        "apart": -0.227,
        "flow": -0.224,
    },
    "plate blocked": {
        "envelope": -0.175,
    },
    "pin vertical": {
        "drawn": -0.122,
        "drawn.wide": 0.29,
        "apart": -0.206,
        "apart.tall": 0.313,
        "apart.wide": -0.122,
        "exponent": -0.314,
        "flow": 0.484,
        "flow.filled": 0.385,
        "flow.tall": -0.092,
    },
    "pin up": {
        "drawn": 0.188,
        "drawn.tall": 0.283,
        "apart": 0.118,
        "apart.tall": 0.272,
        "exponent": -0.936,
        "flow": 0.336,
        "flow.filled": 0.059,
        "flow.tall": 0.058,
    },
    "pin down": {
        "drawn": -1.073,
        "apart": -0.643,
        "flow": -0.418,
    },
    "plate ducted": {
        "h": -0.045,
        "h.flat": -0.063,
        "drop": -0.1,
        "drop.flat": 1.107,
    },
    "pin ducted": {
        "h": -0.069,
        "h.flat": -0.239,
        "drop": 0.074,
        "drop.flat": 0.694,
    },
    "plate bypass": {
        "head": -0.218,
        "head.tall": -0.381,
        "head.open": -0.328,
        "h.flat": -0.834,
        "top": 0.234,
        "outer": -0.337,
        "flow": -0.198,
        "flow.filled": 0.078,
    },
    "pin bypass": {
        "head": -0.325,
        "head.open": -0.738,
        "h.flat": -0.616,
        "top": -0.009,
        "outer": -0.225,
        "flow": 0.284,
        "flow.filled": 0.599,
    },
}

BLOCKS: dict[str, dict[str, float]] = {}
