"""One recognised part's heat flow and air flow, in given air."""
