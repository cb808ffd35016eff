"""The kernel's operators for each platform, and how designs are batched there."""
