"""QC.15: zinc production, at a monitored stack."""

from apps.protocols.methods.shared.furnace_stack import declare_furnace_stack

declare_furnace_stack("qc15.zinc")
