"""The porous block that stands for a rated sink."""

from compactgen.blocks.fluid import fluid_block
from compactgen.compact import Block, BlockModel
from compactgen.model import Body
from compactgen.rating.sink import SinkRating


def make_block(
    body: Body, rating: SinkRating, model: BlockModel, k_paper: float, preheated: float
) -> tuple[Block, tuple[str, ...]]:
    """The block, and what its user must know about it."""
    return fluid_block(body, rating, model, k_paper, preheated)
