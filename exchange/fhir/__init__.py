"""Instruments and responses as FHIR R4 resources."""
