// npm's oidc-provider on a free port of loopback, which it prints. Whoever is named signs in, with any password.
// Its issuer ends in a slash.
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const [packages, callback] = process.argv.slice(2);
const entry = createRequire(`${packages}/`).resolve("oidc-provider");
const { default: Provider } = await import(pathToFileURL(entry));

const server = createServer().listen(0, "127.0.0.1", () => {
  const origin = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(`${origin}/`, {
    clients: [{ client_id: "qc", client_secret: "fictional", redirect_uris: [callback] }],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    cookies: { keys: ["fictional"] },
    pkce: { required: () => true },
    findAccount: (_context, id) => ({
      accountId: id,
      claims: () => ({ sub: id, email: id, email_verified: !id.startsWith("unconfirmed"), name: "Éloïse Fictive" }),
    }),
  });
  server.on("request", provider.callback());
  console.log(`issuer ${origin}/`);
});
