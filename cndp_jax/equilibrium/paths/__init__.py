"""The road graph, its shortest routes, and the paths that the kernel solves on."""
