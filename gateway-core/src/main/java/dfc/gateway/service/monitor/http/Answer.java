package dfc.gateway.service.monitor.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.charset.StandardCharsets;

/** What a request gets. Whoever takes it releases its body. */
record Answer(HttpResponseStatus status, String contentType, ByteBuf body) {
    static Answer line(HttpResponseStatus status, String text) {
        byte[] bytes = (text + "\n").getBytes(StandardCharsets.UTF_8);
        return new Answer(status, "text/plain; charset=utf-8", Unpooled.wrappedBuffer(bytes));
    }
}
