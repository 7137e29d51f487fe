"""What every other app stands on: people, pages, files, seals, the queue and operations."""
