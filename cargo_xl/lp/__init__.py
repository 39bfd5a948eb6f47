"""A sparse linear programme behind one protocol, with two solvers. No cargo words here."""

from cargo_xl.lp.programme import Entries, Method, Programme, Solution, SolverError, SolverName, Status

__all__ = ["Entries", "Method", "Programme", "Solution", "SolverError", "SolverName", "Status", "new_programme"]


def new_programme(solver: SolverName) -> Programme:
    """An empty programme. Each solver is imported only when it is asked for."""
    if solver == "cbc":
        from cargo_xl.lp.cbc import CbcProgramme

        return CbcProgramme()
    from cargo_xl.lp.highs import HighsProgramme

    return HighsProgramme()
