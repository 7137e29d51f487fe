from django.dispatch import Signal

# Sent inside the transaction that gives an establishment a new operator, with `establishment`, `former_operator`,
# `new_operator`, `effective_on` and `actor`. For a claim, `former_operator` and `effective_on` are None.
operator_changed = Signal()
