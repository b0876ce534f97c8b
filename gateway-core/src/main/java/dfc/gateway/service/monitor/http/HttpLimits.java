package dfc.gateway.service.monitor.http;

/** What a client may ask of the server. The manual's page on monitoring lists these. */
final class HttpLimits {
    /** Request line and headers together. */
    static final int REQUEST_BYTES = 8192;
    /** To send a request and take its answer, counted from the connection or from the previous answer. */
    static final int EXCHANGE_SECONDS = 10;
    /** One more closes the connection that has gone longest without an answer. */
    static final int CONNECTIONS = 32;
    /** For all clients together; further requests wait their turn. */
    static final int REQUESTS_PER_SECOND = 100;
    /** For all clients together; further connections wait in the kernel. */
    static final int CONNECTIONS_PER_SECOND = 50;
    /** An answer is made again only when it is older than this. */
    static final long FRESH_NANOS = 250_000_000;

    private HttpLimits() {}
}
