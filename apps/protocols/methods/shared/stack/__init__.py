"""A stack with a continuous monitoring system (QC.1.3.4), for every protocol that allows one."""

from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.measuring import STACK_EQUATIONS, measure_stack

__all__ = ["STACK_EQUATIONS", "Stack", "measure_stack"]
