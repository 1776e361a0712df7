namespace OrmGen;

/// <summary>A <c>DateTime</c> or <c>DateTimeOffset</c> that is set when the row is created, unless it already has a value.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class CreatedAtAttribute : Attribute;

/// <summary>A <c>DateTime</c> or <c>DateTimeOffset</c> that is set by every write to the row.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class UpdatedAtAttribute : Attribute;

/// <summary>A nullable <c>DateTime</c> or <c>DateTimeOffset</c> that a delete sets instead of removing the row. Queries then leave the row out.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DeletedAtAttribute : Attribute;

/// <summary>An <c>int</c> or <c>long</c> that every update raises, from 0 if it is null. Writing an object whose version is behind throws <see cref="OptimisticLockException"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class VersionAttribute : Attribute;
