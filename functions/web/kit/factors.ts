import { multiFactor, type MultiFactorInfo, type User } from "firebase/auth";

/** Reads the user's factors from Auth again, because another tab or an admin may have changed them. */
export async function reloadFactors(user: User): Promise<MultiFactorInfo[]> {
  const before = multiFactor(user).enrolledFactors;
  await user.reload();
  // The SDK makes a new list at each reload, but keeps the old one if Auth has no factor left.
  if (multiFactor(user).enrolledFactors === before) before.length = 0;
  return multiFactor(user).enrolledFactors;
}
