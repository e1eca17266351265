# conda env create -f envs/environment.yaml
name: noisy-ea
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r lock.txt
