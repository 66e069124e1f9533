package io.smoibridge.client;

/** Where an SMP listens. The host is looked up anew for each connection. */
public record Endpoint(String host, int port) {
    private static final String FORM =
            "an endpoint must be host:port or [IPv6 address]:port, with a port from 1 to 65535";

    public Endpoint {
        if (host.isEmpty() || !host.chars().allMatch(Endpoint::isHostCharacter) || port < 1 || port > 0xFFFF) {
            throw new IllegalArgumentException(FORM);
        }
    }

    /** Throws {@link IllegalArgumentException} unless the text is {@code host:port} or {@code [address]:port}. */
    public static Endpoint parse(String text) {
        int colon = text.lastIndexOf(':');
        String host = text.substring(0, Math.max(colon, 0)).strip();
        String port = text.substring(colon + 1).strip();
        boolean bracketed = host.startsWith("[") && host.endsWith("]");
        if (!port.matches("[0-9]{1,5}") || (!bracketed && host.contains(":"))) {
            throw new IllegalArgumentException(FORM);
        }
        return new Endpoint(bracketed ? host.substring(1, host.length() - 1) : host, Integer.parseInt(port));
    }

    private static boolean isHostCharacter(int c) {
        return Character.isLetterOrDigit(c) || ".-_:%".indexOf(c) >= 0;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
