const { FIRESTORE_EMULATOR_HOST: host, GCLOUD_PROJECT: project } = process.env;

export async function loadRules(content: string) {
  const body = JSON.stringify({ rules: { files: [{ content }] } });
  const response = await fetch(`http://${host}/emulator/v1/projects/${project}:securityRules`, {
    method: "PUT",
    body,
  });
  if (!response.ok) throw new Error(`${await response.text()}\n${content}`);
}

/** The HTTP status that a client with these claims gets. */
export async function status(claims: object | null, path: string, method = "GET") {
  const part = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const token = `${part({ alg: "none" })}.${part({ sub: "someone", user_id: "someone", ...claims })}.`;
  const response = await fetch(
    `http://${host}/v1/projects/${project}/databases/(default)/documents/${path}`,
    {
      method,
      headers: claims ? { authorization: `Bearer ${token}` } : {},
      body: method === "PATCH" ? "{}" : undefined,
    },
  );
  return response.status;
}
