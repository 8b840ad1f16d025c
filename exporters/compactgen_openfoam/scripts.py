"""A case's `Allrun` and `Allclean`, and the function objects that end its run."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from compactgen_openfoam.installation import INSTALL_MESSAGE

STOP_FILE = "stop"  # the solver writes its fields and ends when this appears in the case
SUPERVISED_FILE = "system/supervised"  # while it exists, the runner decides when to stop and the residuals do not

_ALLRUN = """\
#!/bin/sh
# Meshes and solves this case afresh.    Usage: ./Allrun [CORES]
# The solver ends on its residuals, or at controlDict's endTime, or after `touch {stop}`.
cd "$(dirname "$0")" || exit 1
cores=${{1:-1}}
case $cores in *[!0-9]* | 0*) echo "Usage: ./Allrun [CORES]" >&2; exit 2 ;; esac

# A sourced OpenFOAM is used as it is. Debian's package only lacks this variable.
if ! program=$(command -v blockMesh); then
    echo '{install}' >&2
    exit 1
fi
if [ ! -f "$WM_PROJECT_DIR/etc/controlDict" ]; then
    WM_PROJECT_DIR=$(dirname "$(readlink -f "$program")")/../share/openfoam
    export WM_PROJECT_DIR
fi

# OpenFOAM refuses a path with spaces, quotes and the like, so such a case is reached through a link.
trap 'exit 130' HUP INT TERM
case $PWD in *[!A-Za-z0-9_./-]*)
    link=$(mktemp -d /tmp/foam.XXXXXX) || exit 1
    trap 'rm "$link/case"; rmdir "$link"' EXIT
    ln -s "$PWD" "$link/case" && cd "$link/case" || exit 1
esac

# run NAME COMMAND...: runs COMMAND with its output in log.NAME
run() {{
    name=$1; shift
    echo "Running $name"
    "$@" > "log.$name" 2>&1 || {{ echo "$name failed: see log.$name" >&2; exit 1; }}
}}

[ -n "$COMPACTGEN_RUNNER" ] || sh ./Allclean
[ ! -d 0.orig ] || cp -r 0.orig 0
{steps}
if grep -qs 'Failed .* mesh checks' log.checkMesh*; then echo "warning: checkMesh finds faults" >&2; fi

if [ "$cores" -eq 1 ]; then
    run {solver} {solver}
else
    for folder in system/ system/*/; do
        [ ! -d "$folder" ] || cat > "${{folder}}decomposeParDict" <<END
FoamFile {{ version 2.0; format ascii; class dictionary; object decomposeParDict; }}
numberOfSubdomains $cores;
method simple;
coeffs {{ n ({slabs}); }}
END
    done
    # Open MPI needs leave to run as root, as in a container, and on more cores than it counts.
    [ "$(id -u)" -ne 0 ] || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    run decomposePar decomposePar{regions}
    run {solver} mpirun -np "$cores" env PWD="$PWD" {solver} -parallel
    run reconstructPar reconstructPar{regions} -latestTime
fi
"""

_ALLCLEAN = """\
#!/bin/sh
# Removes what Allrun makes.
cd "$(dirname "$0")" || exit 1
[ ! -d 0.orig ] || rm -rf 0
for time in [1-9]*; do
    case $time in *[!0-9]*) ;; *) rm -rf "$time" ;; esac
done
rm -rf log.* processor[0-9]* postProcessing {stop} {supervised}
rm -f system/decomposeParDict system/*/decomposeParDict
"""


def write_scripts(
    folder: Path,
    solver: str,
    steps: Sequence[str] = ("blockMesh", "checkMesh"),
    *,
    multi_region: bool = False,
    split_axis: int = 0,
) -> None:
    """Writes `Allrun`, which runs the shell commands in `steps` and then `solver`, and `Allclean`.

    Fields may lie in `0`, or in `0.orig` where the steps change them. A parallel run cuts the mesh into slabs
    along `split_axis`. No text of the user's may be in `steps`.
    """
    programs = [step.split()[0] for step in steps]
    logs = [f"{name}.{i}" if name in programs[:i] else name for i, name in enumerate(programs)]
    allrun = _ALLRUN.format(
        stop=STOP_FILE,
        install=INSTALL_MESSAGE,
        steps="\n".join(f"run {log} {step}" for log, step in zip(logs, steps, strict=True)),
        solver=solver,
        slabs=" ".join("$cores" if axis == split_axis else "1" for axis in range(3)),
        regions=" -allRegions" if multi_region else "",
    )
    allclean = _ALLCLEAN.format(stop=STOP_FILE, supervised=SUPERVISED_FILE)
    if "blockMesh" in programs:
        allclean += "rm -rf constant/polyMesh constant/*/polyMesh constant/cellToRegion\n"
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in (("Allrun", allrun), ("Allclean", allclean)):
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
        (folder / name).chmod(0o755)


def stop_functions(fields: Sequence[str], residual: float = 1e-6, region: str | None = None) -> dict[str, Any]:
    """Entries for controlDict's `functions`, after those that write results.

    One ends the run on the runner's request. The other ends a run without the runner, once the initial
    residuals of all the scalar `fields` in `region` are below `residual`. Leave residualControl out of fvSolution.
    """
    library = {"libs": ['"libutilityFunctionObjects.so"']} | ({"region": region} if region else {})
    conditions = {
        field: {
            "type": "equationInitialResidual",
            "fields": [field],
            "value": residual,
            "mode": "minimum",
            "groupID": 1,
        }
        for field in fields
    }
    return {
        "stopOnRequest": {"type": "abort", **library, "file": f'"<case>/{STOP_FILE}"', "action": "writeNow"},
        "stopOnResiduals": {
            "type": "runTimeControl",
            **library,
            "timeStart": 20,
            "conditions": conditions,
            "#includeIfPresent": f'"<case>/{SUPERVISED_FILE}"',
        },
    }
