"""What the report shows of one heat sink."""

from dataclasses import dataclass

from markupsafe import Markup

from compactgen.compact import CompactModel, CompactPart
from compactgen.rating.curves import sink_curves
from compactgen_report.charts import Chart, chart
from compactgen_report.pictures import sink_picture

_ABSCISSAE = {"velocity": "approach velocity, m/s", "rise": "base temperature above the air, K"}


@dataclass(frozen=True)
class SinkSection:
    part: CompactPart
    picture: Markup
    charts: list[Chart]


def describe_sink(part: CompactPart, model: CompactModel) -> SinkSection:
    return SinkSection(part, sink_picture(part, model.conditions), _charts(part, model))


def _charts(part: CompactPart, model: CompactModel) -> list[Chart]:
    """Resistance, and pressure drop or, in still air, the flow that the sink draws."""
    curves = sink_curves(part, model)
    series = [("Resistance, K/W", curves.resistance, part.resistance, 1.0)]
    if curves.pressure_drop:
        series.append(("Pressure drop, Pa", curves.pressure_drop, part.pressure_drop, 1.0))
    else:
        series.append(("Air drawn through the fins, L/s", curves.air_flow, part.air_flow, 1e3))
    return [
        chart(
            title,
            _ABSCISSAE[curves.variable],
            curves.values,
            [scale * value for value in values],
            curves.within_range,
            (curves.operating, scale * operating),
        )
        for title, values, operating, scale in series
        if operating
    ]
