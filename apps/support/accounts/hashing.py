from django.contrib.auth.hashers import Argon2PasswordHasher


class Hasher(Argon2PasswordHasher):
    """Argon2id, above OWASP's minimum of 19 MiB, two passes and one lane.

    Every signature checks a password. Django's own 100 MiB and eight lanes would take both cores for each.
    """

    memory_cost = 32 * 1024
    time_cost = 2
    parallelism = 1
