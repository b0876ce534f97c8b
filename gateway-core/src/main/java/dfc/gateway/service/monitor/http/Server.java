package dfc.gateway.service.monitor.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The socket and the one thread that serves it. It limits the number and the rate of connections. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is to be done about a close that fails.
final class Server implements AutoCloseable {
    private static final int PAGE_BYTES = 8192;
    private static final int CHUNK_ORDER = 6;
    private static final int READ_BYTES = 2048;
    private static final int BACKLOG = 128;

    /** One arena of 512 KiB chunks, since Netty's default pool is sized for a busy server. */
    final ByteBufAllocator buffers = new PooledByteBufAllocator(true, 0, 1, PAGE_BYTES, CHUNK_ORDER, 0, 0, false);

    final EventLoop loop = new MultiThreadIoEventLoopGroup(
                    1, new DefaultThreadFactory("http", true), NioIoHandler.newFactory())
            .next();

    private final Pace accepts = new Pace(HttpLimits.CONNECTIONS_PER_SECOND, HttpLimits.CONNECTIONS, nowNanos());
    private final Pace requests = new Pace(HttpLimits.REQUESTS_PER_SECOND, HttpLimits.CONNECTIONS, nowNanos());
    /** The one that has gone longest without an answer comes first. */
    private final Set<Channel> connections = new LinkedHashSet<>();

    /** Starts to answer each request's target with {@code routes}, and returns the address that was bound. */
    InetSocketAddress listen(InetSocketAddress address, Function<String, Answer> routes) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.RECVBUF_ALLOCATOR, new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(1))
                .handler(new PacedAccepts())
                .childOption(ChannelOption.ALLOCATOR, buffers)
                .childOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        admit(channel);
                        new HttpConnection(Server.this, channel, routes).open();
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            String cause =
                    address.isUnresolved() ? "unknown host" : bound.cause().getMessage();
            throw new IOException(
                    NetUtil.toSocketAddressString(address) + ": cannot serve HTTP (" + cause
                            + "); choose another address or port with --http",
                    bound.cause());
        }
        return (InetSocketAddress) bound.channel().localAddress();
    }

    long nowNanos() {
        return loop.ticker().nanoTime();
    }

    /** Runs {@code answer} when the rate of requests allows it. */
    void inTurn(Runnable answer) {
        loop.schedule(answer, requests.waitNanos(nowNanos()), TimeUnit.NANOSECONDS);
    }

    void answered(Channel channel) {
        if (connections.remove(channel)) {
            connections.add(channel);
        }
    }

    // Refusing the newcomer instead would let idle clients lock out Prometheus and the health check.
    private void admit(Channel channel) {
        if (connections.size() >= HttpLimits.CONNECTIONS) {
            Channel idlest = connections.iterator().next();
            connections.remove(idlest);
            idlest.close();
        }
        connections.add(channel);
        channel.closeFuture().addListener(closed -> connections.remove(channel));
    }

    @Override
    public void close() {
        loop.parent().shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }

    private final class PacedAccepts extends ChannelInboundHandlerAdapter {
        @Override
        public void channelActive(ChannelHandlerContext context) {
            context.read();
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            loop.schedule(context::read, accepts.waitNanos(nowNanos()), TimeUnit.NANOSECONDS);
        }

        /** Netty's acceptor would answer a failed accept by switching reading on for good. */
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {}
    }
}
