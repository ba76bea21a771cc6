"""The book's calculators: each module defines the one that bears its name."""
