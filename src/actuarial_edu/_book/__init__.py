"""The book as data: its pages, exercises and notes, read from their one source."""
