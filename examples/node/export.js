// Downloads an antenna's STEP files, knowing only the .proto files.
// Usage: npm install && node export.js 127.0.0.1:50051 out
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import loader from "@grpc/proto-loader";

const [address = "127.0.0.1:50051", folder = "out"] = process.argv.slice(2);
const definition = loader.loadSync("dualrefl/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: true,
});
const { ReflectorService } = grpc.loadPackageDefinition(definition).dualrefl.v1;
const client = new ReflectorService(address, grpc.credentials.createInsecure());

const design = {
  name: "from-node",
  optics: { family: "ade", main_diameter: 1200, sub_diameter: 150, edge_angle: 35, path_length: 600 },
  export: { formats: ["step"] },
};

// STEP files are small enough to hold until the manifest vouches for them.
const pieces = new Map();
let manifest;
for await (const reply of client.Export({ design })) {
  if (reply.chunk) pieces.set(reply.chunk.path, [...(pieces.get(reply.chunk.path) ?? []), reply.chunk.data]);
  manifest = reply.manifest ?? manifest;
}
client.close();

mkdirSync(folder, { recursive: true });
for (const file of manifest.files) {
  const content = Buffer.concat(pieces.get(file.path));
  const digest = createHash("sha256").update(content).digest("hex");
  if (digest !== file.sha256) throw new Error(`${file.path} does not match its digest`);
  writeFileSync(join(folder, basename(file.path)), content, { flag: "wx" });
  console.log(`${digest}  ${file.path}`);
}
