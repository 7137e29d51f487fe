"""Registrations, applications and notices (sections 4 to 14): their information, conditions and effects."""
