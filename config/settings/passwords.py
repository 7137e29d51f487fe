"""How passwords are stored. A hash of release 1.0.0's kind is still read, and replaced when its owner signs in."""

PASSWORD_HASHERS = ["apps.support.accounts.hashing.Hasher", "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
