import sys
from pathlib import Path

from hypothesis import HealthCheck, settings

# For `benchmarks`, which is not installed. Last, so that it hides no installed cegar_async.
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
