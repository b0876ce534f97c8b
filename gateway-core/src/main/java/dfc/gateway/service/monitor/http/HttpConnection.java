package dfc.gateway.service.monitor.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One client's requests: one at a time, read-only, and limited in size and time. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is to be done about a close that fails.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
    /** The rest of the page's policy is in the page, where a report keeps it too. */
    private static final String POLICY = "frame-ancestors 'none'";

    private final Server server;
    private final Channel channel;
    private final Function<String, Answer> routes;
    private @Nullable Future<?> deadline;
    private int bytesRead;
    private boolean answering;
    private boolean keepAlive;

    HttpConnection(Server server, Channel channel, Function<String, Answer> routes) {
        this.server = server;
        this.channel = channel;
        this.routes = routes;
    }

    void open() {
        HttpDecoderConfig sizes = new HttpDecoderConfig()
                .setMaxInitialLineLength(HttpLimits.REQUEST_BYTES)
                .setMaxHeaderSize(HttpLimits.REQUEST_BYTES);
        channel.pipeline().addLast(new ByteLimit(), new HttpServerCodec(sizes), this);
        awaitRequest();
    }

    private void awaitRequest() {
        cancelDeadline();
        deadline = server.loop.schedule(() -> channel.close(), HttpLimits.EXCHANGE_SECONDS, TimeUnit.SECONDS);
        bytesRead = 0;
        answering = false;
    }

    private void cancelDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (!(message instanceof HttpRequest request)) {
            return;
        }
        if (answering) {
            // A client that pipelines gets its first answer, and has to ask again for the others.
            keepAlive = false;
        } else if (request.decoderResult().isFailure()) {
            refuse(HttpResponseStatus.BAD_REQUEST, "this is not an HTTP request");
        } else if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            refuse(HttpResponseStatus.METHOD_NOT_ALLOWED, "this server is read-only; use GET");
        } else if (HttpUtil.getContentLength(request, 0L) > 0 || HttpUtil.isTransferEncodingChunked(request)) {
            refuse(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "a request may have no body");
        } else {
            keepAlive = request.protocolVersion().isKeepAliveDefault() && HttpUtil.isKeepAlive(request);
            String target = request.uri();
            answerInTurn(() -> routes.apply(target));
        }
    }

    private void refuse(HttpResponseStatus status, String reason) {
        keepAlive = false;
        answerInTurn(() -> Answer.line(status, reason));
    }

    private void answerInTurn(Supplier<Answer> answer) {
        answering = true;
        server.inTurn(() -> {
            if (channel.isActive()) {
                send(answer.get());
            }
        });
    }

    private void send(Answer answer) {
        FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, answer.status(), answer.body());
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, answer.contentType())
                .setInt(HttpHeaderNames.CONTENT_LENGTH, answer.body().readableBytes())
                .set(HttpHeaderNames.ALLOW, "GET, HEAD")
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
                .set("x-content-type-options", "nosniff");
        HttpUtil.setKeepAlive(response, keepAlive);
        channel.writeAndFlush(response).addListener(sent -> {
            if (sent.isSuccess() && keepAlive) {
                server.answered(channel);
                awaitRequest();
            } else {
                channel.close();
            }
        });
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        cancelDeadline();
    }

    /** A broken connection is the client's affair, and logging it would let clients fill the log. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        channel.close();
    }

    /** Counts bytes ahead of the decoder, which would skip empty lines and unwanted bodies without end. */
    private final class ByteLimit extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ByteBuf bytes = (ByteBuf) message;
            bytesRead += bytes.readableBytes();
            if (bytesRead <= HttpLimits.REQUEST_BYTES) {
                context.fireChannelRead(bytes);
                return;
            }
            bytes.release();
            channel.config().setAutoRead(false);
            keepAlive = false;
            if (!answering) {
                refuse(
                        HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
                        "a request may have at most " + HttpLimits.REQUEST_BYTES + " bytes");
            }
        }
    }
}
