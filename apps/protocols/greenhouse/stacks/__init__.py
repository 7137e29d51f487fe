"""Monitored stacks, the sources that they measure, and their biomass (QC.1.3.4, QC.1.3.5), settled by quantity."""
