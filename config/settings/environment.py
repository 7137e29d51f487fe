import environ

env = environ.Env()

DEMO = env.bool("QC_DEMO", default=False)
