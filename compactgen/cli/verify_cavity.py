"""`compactgen verify cavity`."""

import click

from compactgen.cli.verify_shared import Verification, percent, verification_options


@click.command("cavity")
@verification_options("cavity", tolerance=1)
def command(check: Verification) -> None:
    """Check the solver's set-up on de Vahl Davis's square cavity.

    Fails if the mean Nusselt number is off by more than the tolerance at any Ra from 1e3 to 1e6.

    \b
    Example:
      compactgen verify cavity
    """
    from compactgen_openfoam.verify.cavity import BENCHMARK_NUSSELT, cavity
    from compactgen_openfoam.verify.plots import Panel

    rayleighs, benchmark = list(BENCHMARK_NUSSELT), list(BENCHMARK_NUSSELT.values())
    solutions = check.solve([cavity(rayleigh, (3, 4) if check.coarse else (6, 9)) for rayleigh in rayleighs])
    measured = [solution.value for solution in solutions]
    differences = [ours / his - 1 for ours, his in zip(measured, benchmark, strict=True)]
    points = list(zip(rayleighs, benchmark, solutions, differences, strict=True))
    check.plot(
        [Panel("Square cavity", (rayleighs, measured), {"de Vahl Davis": (rayleighs, benchmark)})], "Ra", "Nu"
    )
    check.table(
        ["Ra", "de Vahl Davis", "OpenFOAM", "difference %", "energy imbalance %"],
        [(ra, his, ours.value, percent(off), percent(ours.imbalance, "")) for ra, his, ours, off in points],
        "Mean Nusselt number",
    )
    cases = [{"rayleigh": ra, "reference": his, **ours.document()} for ra, his, ours, _ in points]
    check.conclude("the largest difference", max(differences, key=abs), {"cases": cases})
