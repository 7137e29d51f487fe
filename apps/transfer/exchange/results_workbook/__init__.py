"""A version's inputs, factors and calculation for verifiers, with live formulas from the first to the total."""

from apps.transfer.exchange.results_workbook.book import write_results

__all__ = ["write_results"]
