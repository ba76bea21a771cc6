"""Speed targets, each a ratio of two costs measured in one run."""
