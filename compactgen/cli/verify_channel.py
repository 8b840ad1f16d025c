"""`compactgen verify channel`."""

import click

from compactgen.cli.verify_shared import Verification, percent, rms, verification_options


@click.command("channel")
@verification_options("channel", tolerance=3)
def command(check: Verification) -> None:
    """Check the forced plate-fin channel of Teertstra 1999.

    Fails if the RMS difference in Nu for Re* from 0.26 to 175 is over the tolerance.

    \b
    Example:
      compactgen verify channel
    """
    import numpy as np

    from compactgen.physics.fin_channels import channel_nusselt
    from compactgen_openfoam.verify.channel import PAPER_RMS, REYNOLDS, channel
    from compactgen_openfoam.verify.plots import Panel
    from compactgen_openfoam.verify.solvers import PRANDTL

    solutions = check.solve([channel(reynolds, (2, 3) if check.coarse else (4, 6)) for reynolds in REYNOLDS])
    points = [
        (re, channel_nusselt(re, PRANDTL), solution) for re, solution in zip(REYNOLDS, solutions, strict=True)
    ]
    differences = [model / solution.value - 1 for _, model, solution in points]
    span = np.geomspace(REYNOLDS[0], REYNOLDS[-1]).tolist()
    curve = {"Teertstra's model": (span, [channel_nusselt(re, PRANDTL) for re in span])}
    check.plot(
        [Panel("Forced channel", (REYNOLDS, [solution.value for solution in solutions]), curve)], "Re*", "Nu"
    )
    check.table(
        ["Re*", "model", "OpenFOAM", "model's difference %", "energy imbalance %"],
        [
            (re, model, solution.value, percent(difference), percent(solution.imbalance, ""))
            for (re, model, solution), difference in zip(points, differences, strict=True)
        ],
        "Nusselt number on the gap and the inlet temperature",
    )
    cases = [{"reynolds": re, "model": model, **solution.document()} for re, model, solution in points]
    document = {"cases": cases, "rms": rms(differences), "published_rms": PAPER_RMS}
    check.conclude(f"the RMS difference ({100 * PAPER_RMS:g} % in the paper)", rms(differences), document)
