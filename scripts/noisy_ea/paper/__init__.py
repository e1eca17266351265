"""The replication, in a folder for each subject."""
