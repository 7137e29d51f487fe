"""The ministry's side: review, the editions of the rules, and the public reference."""
