"""The only package that imports OpenSeesPy. All of it but `isolation` runs inside an isolated process."""
