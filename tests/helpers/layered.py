"""Boards with copper layers, as board XML. Lengths are in mm."""

from compactgen.board import estimate_board
from compactgen.readers import read
from compactgen.recognise import recognise

TWO_LAYERS = (
    '<layer name="top" thickness="0.035" coverage="0"/><layer name="bottom" thickness="0.035" coverage="1"/>'
)
REGULATOR = '<component name="U1" centre="15 15" size="4 4 1" power="0.5" junction-to-tab="5"/>'
VIAS = '<vias centre="15 15" size="3 3" count="9" diameter="0.3" plating="0.025"/>'
COARSE = 0.5  # the refinement that keeps a test quick


def pour(side, layer="top"):
    return f'<pour layer="{layer}" centre="15 15" size="{side} {side}"/>'


def write_board(folder, inside=TWO_LAYERS, parts=REGULATOR, pcb='size="30 30 1.6"'):
    path = folder / "board.xml"
    air = '<conditions velocity="1" flow="+x"/>'
    path.write_text(f'<board version="1" units="mm">\n{air}\n<pcb {pcb}>\n{inside}</pcb>\n{parts}</board>')
    return path


def estimated(*arguments, **keywords):
    return estimate_board(recognise(read(write_board(*arguments, **keywords))), COARSE)


def rise(*arguments, **keywords):
    """Of the first part, at its junction where it has one."""
    result = estimated(*arguments, **keywords)
    return result.parts[0].hottest - result.ambient
