# See "With conda" in docs/reproducing.md.
name: noisy-ea
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  # Without it, libraries in ~/.local would win over the lock's.
  - conda-ecosystem-user-package-isolation
  - pip
  - pip:
      - -r lock.txt
