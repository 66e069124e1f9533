package io.smoibridge.service.config;

/**
 * The topics that all routes share, and how missing topics are made.
 *
 * @param replicationFactor -1 for the broker's default
 */
public record TopicsConfig(
        String notifications,
        String doubts,
        String deadLetters,
        int partitions,
        short replicationFactor,
        boolean create,
        boolean maskNotifications) {}
