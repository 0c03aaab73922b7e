import sys
from pathlib import Path

from hypothesis import HealthCheck, settings

# Last on the path: `benchmarks` is the checkout's, but cegar_async is the installed one.
sys.path.append(str(Path(__file__).parent.parent))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=300,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=20_000)
settings.load_profile("seeded")
