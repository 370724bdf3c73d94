# Debian 12 keeps only the newest build of each package, so a pinned version would soon not install.
ignored: [DL3008]
