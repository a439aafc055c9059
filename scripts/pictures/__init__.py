"""Draws the manual's pictures: PYTHONPATH=scripts /usr/bin/python3 -m pictures"""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
