using System.Net;
using System.Net.Sockets;
using NetMQ;
using NetMQ.Sockets;

namespace ElabSharp.Tests;

/// <summary>The kernel's sockets, under bad input too.</summary>
[Collection(nameof(SharedKernel))]
public sealed class ProtocolTests(SharedKernel shared)
{
    private readonly KernelClient kernel = shared.Client;

    [Fact]
    public void A_message_with_a_wrong_signature_is_dropped()
    {
        Assert.Null(kernel.Run("var forged = 0;").Value);
        var header = KernelClient.Header("execute_request", "forged");
        var unsigned = kernel.Frames(header, """{"code": "forged++;"}""");
        unsigned[1] = [];

        kernel.Shell.SendMultipartBytes(unsigned);
        kernel.Shell.SendMultipartBytes(kernel.Frames(header, """{"code": "forged += 10;"}""", otherKey: "guess"));
        kernel.Shell.SendMultipartBytes(kernel.Frames(header, """{"code": "forged += 100;"}"""));

        Assert.Equal("100", kernel.Run("forged").Value);
    }

    [Fact]
    public void Malformed_messages_are_outlived()
    {
        string[] headers = ["", "[]", "{}", """{"msg_type": 1}""", """{"msg_type": "\ud800"}""", KernelClient.Header("odd_request", "")];
        string[] contents =
        [
            "", "null", "{}",
            """{"code": 1, "cursor_pos": "x", "n": -1}""", """{"code": "a", "cursor_pos": -9}""", "{\"a\":1,\"a\":2}",
        ];
        string[] types = ["complete_request", "inspect_request", "is_complete_request", "history_request", "comm_open", "input_reply"];
        foreach (var socket in new[] { kernel.Shell, kernel.Control, kernel.Stdin })
        {
            socket.SendFrame("junk");
            socket.SendMultipartBytes(kernel.Frames("{}", "{}").Take(3));
            foreach (var header in headers.Concat(types.Select(type => KernelClient.Header(type, ""))))
            {
                foreach (var content in contents)
                    socket.SendMultipartBytes(kernel.Frames(header, content));
            }
        }

        Assert.Equal("error", (string?)kernel.Ask("execute_request", [])["status"]);
        Assert.Equal("2.5", kernel.Run("number").Value);
    }

    [Fact]
    public void Bytes_that_are_not_ZeroMQ_are_outlived()
    {
        var random = new Random(1);
        byte[] greeting = [0xFF, .. new byte[8], 0x7F, 3, 0, .. "NULL"u8, .. new byte[48]];
        byte[] ready = [4, 28, 5, .. "READY"u8, 11, .. "Socket-Type"u8, 0, 0, 0, 6, .. "DEALER"u8];
        byte[] hugeFrame = [2, 0x7F, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];
        byte[][] openings =
            [[], "GET / HTTP/1.1\r\n\r\n"u8.ToArray(), greeting, [.. greeting, .. ready], [.. greeting, .. ready, .. hugeFrame]];
        foreach (var port in kernel.Ports.Values)
        {
            foreach (var opening in openings)
            {
                var noise = new byte[300];
                random.NextBytes(noise);
                using var client = new TcpClient();
                client.Connect(IPAddress.Loopback, port);
                client.Client.Send([.. opening, .. noise]);
                client.Client.Poll(TimeSpan.FromSeconds(1), SelectMode.SelectRead);
            }
        }

        Assert.Equal("2.5", kernel.Run("number").Value);
    }

    [Needs("/proc/net/tcp")]
    public void It_listens_on_the_ports_of_its_connection_file_and_no_others()
    {
        const string Listening = "0A";
        var files = new DirectoryInfo(FormattableString.Invariant($"/proc/{kernel.Process.Id}/fd")).GetFileSystemInfos();
        var ownSockets = files.Select(file => file.LinkTarget).ToHashSet();

        var addresses = Directory.GetFiles("/proc/net", "tcp*").SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields[3] == Listening && ownSockets.Contains($"socket:[{fields[9]}]"))
            .Select(fields => fields[1]);

        Assert.Equal(kernel.Ports.Values.Select(port => FormattableString.Invariant($"0100007F:{port:X4}")).Order(), addresses.Order());
    }

    [Fact]
    public void In_an_endless_loop_it_advises_a_restart_keeps_its_heartbeat_and_shuts_down()
    {
        using var own = new KernelClient();
        using var heartbeat = new RequestSocket(">" + own.AddressOf("hb_port"));
        var cell = own.Start("Console.Write(\"started\"); while (true) System.Threading.Thread.Sleep(10);");
        own.WaitFor(cell, "started");

        own.Interrupt();
        own.WaitFor(cell, "restart the kernel");
        heartbeat.SendFrame("ping");
        Assert.True(heartbeat.TryReceiveFrameString(TimeSpan.FromMinutes(1), out var echo));
        var reply = own.Next(own.Control, own.Send(own.Control, "shutdown_request", new() { ["restart"] = true }));

        Assert.Equal(("ping", true), (echo, (bool)reply.Content["restart"]!));
        Assert.True(own.Process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, own.Process.ExitCode);
    }

    [Theory]
    [InlineData("{", "its JSON is damaged")]
    [InlineData("[]", "it has no \"key\"")]
    [InlineData("""{"transport": "ipc"}""", "other than tcp")]
    [InlineData("""{"signature_scheme": "hmac-md5"}""", "other than hmac-sha256")]
    [InlineData("""{"key": "k", "ip": "here"}""", "not an address")]
    [InlineData("""{"key": "k", "ip": "127.0.0.1", "shell_port": 0}""", "\"shell_port\" is not a port")]
    public async Task A_bad_connection_file_is_refused(string json, string message)
    {
        var run = await kernel.Work.ElabHere("kernel", "run", kernel.Work.Write("bad.json", json));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
