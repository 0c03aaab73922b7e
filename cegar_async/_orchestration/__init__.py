"""Tasks, threads and executors. Only this package knows about AnyIO."""
