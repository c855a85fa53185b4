"""The metrics, split trees and helper functions from which several ops make their requests."""
