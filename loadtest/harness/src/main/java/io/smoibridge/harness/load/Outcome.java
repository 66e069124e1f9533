package io.smoibridge.harness.load;

/**
 * The replies of one kind.
 *
 * @param kind the status, with the error's code or the RETN
 * @param example what the bridge or the SMP said in the first of them
 */
public record Outcome(String kind, long count, String example) {}
