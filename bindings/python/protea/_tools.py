"""The executables, which pip puts on the PATH."""

import signal
import sys
from functools import partial

from ._protea import run_tool


def run(tool: str) -> int:
    # Python's own handler would wait for the tool to finish.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_tool([f"--tool={tool}", *sys.argv[1:]])


Protea = partial(run, "Protea")
ProteaCompile = partial(run, "ProteaCompile")
ProteaScore = partial(run, "ProteaScore")
ProteaFDR = partial(run, "ProteaFDR")
ProteaInfer = partial(run, "ProteaInfer")
ProteaRescore = partial(run, "ProteaRescore")
ProteaExport = partial(run, "ProteaExport")
ProteaReport = partial(run, "ProteaReport")
ProteaRecover = partial(run, "ProteaRecover")
ProteaCount = partial(run, "ProteaCount")
ProteaEvaluate = partial(run, "ProteaEvaluate")
ProteaTrain = partial(run, "ProteaTrain")
