"""Draws the manual's pictures: PYTHONPATH=scripts scripts/python -m pictures"""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
