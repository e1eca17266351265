"""The paths of the workflow's files: around the package in a checkout, and inside it in a wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
PAPER_STUDY = ROOT / "config.yaml"
RESOURCES = ROOT / "workflow" / "resources"
SCHEMA = ROOT / "workflow" / "schemas" / "study.schema.yaml"
TEMPLATES = ROOT / "workflow" / "report"
