pub struct Remark(pub String);
