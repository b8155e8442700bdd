// How do I migrate from another container a piece at a time?
// `addSource` takes anything with `has` and `get`, and asks it for the services that nothing here binds.
import { createContainer, Inject, Injectable, optional } from 'keywire';

class Mailer {
  constructor(readonly host: string) {}
}

// Stands for the other container.
const legacy = new Map<unknown, unknown>([[Mailer, new Mailer('mail.example')]]);

@Injectable()
class SignUp {
  constructor(
    readonly mailer: Mailer,
    @Inject(optional('referralCode')) readonly referralCode?: string,
  ) {}
}

const signUp = createContainer((builder) => builder.add(SignUp).addSource(legacy)).get(SignUp);
console.log(signUp.mailer.host, signUp.referralCode); // → mail.example undefined
