"""Users' text files as people save them, and the files that pierlab ships."""
