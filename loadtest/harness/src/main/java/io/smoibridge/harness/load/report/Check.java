package io.smoibridge.harness.load.report;

/** One condition of a run's success, and what was found. */
public record Check(String name, boolean passed, String found) {}
