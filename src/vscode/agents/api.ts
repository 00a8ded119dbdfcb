// The trail's part of what `activate` returns. docs/agents.md describes it.
import type * as Answers from '../../trail/agents/answers';

/** The workspace's commands and output. Each call rejects while `backtrail.agents.enabled` is off. */
export interface TrailReadsApi {
  search(request: Answers.SearchRequest): Promise<Answers.SearchAnswer>;
  listCommands(request?: Answers.ListRequest): Promise<Answers.ListAnswer>;
  readOutput(request: Answers.OutputRequest): Promise<Answers.OutputAnswer>;
}
